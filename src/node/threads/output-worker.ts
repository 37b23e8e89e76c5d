// The worker of a job that encodes rows for an output. The build turns this file into the text that it is started from.
import { createOutputSink } from "../../write/sink.js";
import { serve } from "./serve.js";

serve(createOutputSink);
