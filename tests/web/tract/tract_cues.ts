// Lists the pairs of phones for which the section has no word to say what differs.
import { contrastOf, shiftsTo } from "../../../web/src/tract/cues";

const wordsFor = (wanted, heard) => [shiftsTo(wanted, heard), contrastOf(wanted, heard), contrastOf(heard, wanted)];
const phones = Object.entries(JSON.parse(process.argv[2]));
const wordless = phones.flatMap(([target, wanted]) =>
  phones
    .filter(([phone, heard]) => phone !== target && wordsFor(wanted, heard).flat().length === 0)
    .map(([phone]) => `${target} ${phone}`),
);
console.log(JSON.stringify(wordless));
