// `npm start` previews the example module. `npm start -- ARGS` runs the tool in the folder where npm was called.
import { main } from "../dist/js/launch.cjs";

const args = process.argv.slice(2);
if (args.length > 0) process.chdir(process.env.INIT_CWD ?? ".");
process.exit(await main(args.length > 0 ? args : ["examples/demo"]));
