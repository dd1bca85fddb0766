// Prints each message of a JSON file as a page would show it.
import { inPageWords } from "../../../web/src/ui/wording";

const messages = JSON.parse(process.getBuiltinModule("fs").readFileSync(process.argv[2], "utf8"));
console.log(JSON.stringify(messages.map(inPageWords)));
