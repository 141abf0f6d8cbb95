import { serve } from "@slowvary/workers";
import { momentTasks } from "./moment-tasks.js";

serve(momentTasks);
