import { serve } from "@slowvary/workers";
import { momentTasks } from "./prepare/moment-tasks.js";

serve(momentTasks);
