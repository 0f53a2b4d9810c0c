// `npm start` previews the example module. `npm start -- ARGS` runs the tool in the folder where npm was called.
import cli from "../dist/js/cli.cjs";

const args = process.argv.slice(2);
if (args.length > 0) process.chdir(process.env.INIT_CWD ?? ".");
process.exit(await cli.main(args.length > 0 ? args : ["examples/demo"]));
