import fs from "node:fs";
import { goFiles, seed } from "../helpers/oracle.js";
import { testWith } from "../helpers/process.js";
import { randomFrom } from "../helpers/random.js";
import { roundTrips } from "../helpers/round-trips.js";

testWith("go")(
  "on a sample of Go's source, patterns replaced with themselves or renamed and back change no byte",
  async (t) => {
    const pick = randomFrom(seed);
    const files = (await goFiles()).filter((file) => !file.includes("/testdata/") && fs.statSync(file).size < 30_000);
    const { changed, counts } = await roundTrips(
      Array.from({ length: Number(process.env.RUNS ?? 4) * 30 }, () => pick(files)),
    );
    t.deepEqual(changed, []);
    t.true(Object.values(counts).filter((count) => count > 0).length >= 20);
  },
);
