import { serve } from "@slowvary/workers";
import { tasks } from "./tasks.js";

serve(tasks);
