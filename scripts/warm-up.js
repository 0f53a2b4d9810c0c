// Runs the command once and saves its bytecode.
import { main, saveBytecode } from "../dist/js/launch.cjs";

// Naming the transforms keeps the command from setting a V8 flag, which would make V8 reject what is saved.
await main(["-t", "stringer-guard", "-t", "index-assertion", "examples/demo"]);
saveBytecode();
