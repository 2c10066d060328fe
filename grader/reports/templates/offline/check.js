// The verdict on a plain number in a listed unit. Anything else is left for the marker to read.
const NUMBER = /^([+-]?) *(\d{0,20})(?:([.,])(\d{0,20}))?(?: *(?:e|[x×*] *10 *(?:\^|(?=-))) *([+-]?\d{1,2}))?$/i;

// Its value and digits, and how to write it so that the marker reads the same. Null if it is not surely one number.
function plainNumber(typed, decimal) {
  const tidied = typed.trim().replace(/[−–]/g, "-").replace(/\^ *\(([+-]?\d+)\)$/, "^$1").replace(/^\((-.*)\)$/, "$1");
  const [, sign, whole, mark, fraction = "", power] = NUMBER.exec(tidied) || [];
  if (!whole && !fraction) return null;
  const mayBeThousands = mark !== decimal && /^[1-9]\d{0,2}$/.test(whole) && fraction.length === 3;
  if (mayBeThousands) return null;
  const digits = (whole || "0") + (mark ? `.${fraction}` : "");
  const text = (sign === "-" ? "-" : "") + digits + (power ? `e${power}` : "");
  return { value: Number(text), digits, text: fraction ? text.replace(".", decimal) : text };
}

function fromLetters(letters) {
  const hex = letters.replace(/[g-s]/g, (letter) => "ghjkmnpqrs".indexOf(letter));
  return (hex.match(/../g) || []).map((pair) => parseInt(pair, 16));
}

function twoFloats(bytes) {
  const view = new DataView(Uint8Array.from(bytes).buffer);
  return [view.getFloat64(0), view.getFloat64(8)];
}

// As Seal.opens does in marking/seal.py.
function opens(seal, value, salt) {
  const logarithmic = seal[0] === "x";
  const bytes = fromLetters(seal.slice(1));
  const [[width, start], digest, limits] = [twoFloats(bytes), bytes.slice(16, 28), bytes.slice(28)];
  const cell = Math.floor((logarithmic ? Math.log(Math.abs(value)) : value) / width - start);
  if (!Number.isSafeInteger(cell)) return false;
  const hashed = sha256(salt + (logarithmic && value < 0 ? "-" : "+") + cell);
  if (digest.some((byte, at) => byte !== hashed[at])) return false;
  if (!limits.length) return true;
  const [expected, margin] = twoFloats(limits.map((byte, at) => byte ^ hashed[digest.length + at]));
  return Math.abs(value - expected) <= margin;
}

// As Figures.remark does in marking/rules.py.
function aboutFigures(number, { least, most, penalty }) {
  const figures = number.digits.replace(".", "").replace(/^0+/, "");
  const fewest = number.digits.includes(".") ? figures.length : figures.replace(/0+$/, "").length;
  const cost = penalty ? `, or lose ${Math.round(penalty * 100)}% of the points.` : ".";
  if (!number.value) return "";
  if (least && figures.length < least) return `Give at least ${least} significant figures${cost}`;
  return most && fewest > most ? `Give at most ${most} significant figures${cost}` : "";
}

// What a box and its list amount to. `text` is for the answer file. A listed unit may be typed after the number.
function readAnswer(sheet, part, typed, picked) {
  const isInDegrees = /^(°|K$)/.test(picked); // and then the list says which
  const plain = typed.trim().replace(/[º˚]/g, "°").replace(picked === "USD" ? /^\$ *(?=[\d.,]+$)/ : /^$/, "");
  const text = isInDegrees ? plain.replace(/(\d) *(°|deg(ree)?s?\.?)$/i, "$1") : plain;
  const numberBefore = (spelling) => text.endsWith(spelling) && plainNumber(text.slice(0, -spelling.length), sheet.decimal);
  const inBox = part.units.flatMap((unit) => unit[3].map((spelling) => [numberBefore(spelling), unit]));
  const inThousands = part.units.filter(([symbol]) => symbol[0] === "k" && [symbol, symbol.slice(1)].includes(picked));
  const withAPrefix = inThousands.map((unit) => [numberBefore("k"), unit]);
  const fromList = [plainNumber(text, sheet.decimal), part.units.find(([symbol]) => symbol === picked)];
  const [number, unit] = [fromList, ...withAPrefix, ...inBox].find(([number, unit]) => number && unit) || [];
  if (number) return { number, unit, text: `${number.text} ${unit[0]}`.trim() };
  // The marker takes the unit in brackets only if the text has none of its own.
  return { text: text && picked ? `Answer [${picked}] = ${text}` : text };
}

function howToGetItChecked(text, decimal) {
  const typed = text.replace(/^Answer \[.*?\] = /, "");
  const [, whole, mark, fraction] = /^[-+−]?([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])/.exec(typed) || [];
  if (mark && mark !== decimal) return `${whole}${mark}${fraction} can be read in two ways: type ${whole}${fraction} or ${whole}${decimal}${fraction}.`;
  if (/^[-+−]?[\d.,]+ *[a-z°µ%][^=]*$/i.test(typed)) return "To check it, type the number alone, and pick its unit from the list.";
  return `To check it, type only a number, like 4800, 4${decimal}8 or 4${decimal}8e3, and pick its unit.`;
}

function verdictOn(sheet, part, { number, unit, text }) {
  if (!text) return { verdict: "blank", say: "Type a number first." };
  if (!number) return { verdict: "unchecked", say: `Not checked, but it will be saved. ${howToGetItChecked(text, sheet.decimal)}` };
  const [, scale, offset] = unit;
  const value = number.value * scale + offset;
  const remark = aboutFigures(number, sheet.figures);
  const outcome = (verdict, ...words) => ({ verdict, remark, say: [...words, remark].filter(Boolean).join(" ") });
  if (!part.right) return outcome("well_formed", `Reads as ${text}.`, "This check does not tell whether it is right.");
  if (opens(part.right, value, part.salt)) return outcome("correct", "Right.");
  const isAMultiple = ([, factor]) => opens(part.near, value / factor, `${part.salt}near`);
  const isSealed = ([at, when]) => opens(when, value, part.salt + sheet.sentences[at]);
  const [hint] = part.multiples.find(isAMultiple) || part.hints.find(isSealed) || [];
  return outcome("not_yet", "Not yet.", sheet.sentences[hint]);
}
