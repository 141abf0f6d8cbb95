import { serve } from "@slowvary/workers";
import { tuningTasks } from "./tuning-tasks.js";

serve(tuningTasks());
