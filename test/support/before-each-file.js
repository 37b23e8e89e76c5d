// Test files share a process, so each is given anew what it takes for its own.
import fc from "fast-check";
import { useNewFolder } from "./files.js";

useNewFolder();
fc.resetConfigureGlobal();
