// The worker of a job that groups or summarises rows. The build turns this file into the text that it is started from.
import { makeStatsSink } from "../../stats/sink.js";
import { serve } from "./serve.js";

serve(makeStatsSink);
