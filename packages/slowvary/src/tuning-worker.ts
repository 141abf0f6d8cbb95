import { serve } from "@slowvary/workers";
import { tuningTasks } from "./tune/tuning-tasks.js";

serve(tuningTasks());
