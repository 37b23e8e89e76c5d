// The worker of a job that collects columns, or only checks them. The build turns this file into the text that it is started from.

import { serve } from "./serve.js";

serve();
