// Tells Western text in Windows-1252 from all else that is not UTF-8. Any bytes decode in that code page, so the
// test is whether the words that come out are spelt as Western words are:
//   José, Straße, £5, 20°C    Windows-1252
//   Ìîñêâà, Wa³êsa, Dvoøák    Russian, Polish and Czech in their own code pages
//   JosŽ, K”ln, JosÃ©         Mac Roman, DOS 850 and UTF-8
import { isContinuation } from "../base/utf8.js";
import { Lease } from "../kernel/lease.js";
import { CodePage } from "./code-page.js";
import { type EncodingDetector, SAMPLE_BYTES } from "./transcoder.js";

const WESTERN = "windows-1252";

const MAX_WORDS = 4000;
const LONGEST_WORD = 60;
/** A list of names may have an odd one. Text in another code page has far more than one in twenty. */
const SOUND_WORDS_PER_ODD = 20;

/** Controls that neither text nor a delimiter has, and the bytes that Windows-1252 leaves out. */
function bytesNeverInText(): Uint8Array {
  const isNever = new Uint8Array(256).fill(1, 2, 9).fill(1, 0x0e, 0x1a);
  for (const byte of [0, 0x81, 0x8d, 0x8f, 0x90, 0x9d]) isNever[byte] = 1;
  return isNever;
}

/** The accented letters of a word come from one language. */
const ALPHABETS = [
  "àâæçéèêëîïôœùûü", // French, Dutch
  "äöüßé", // German
  "áéíóúñü", // Spanish
  "áâãàçéêíóôõúü", // Portuguese
  "àçèéìíïòóùúü", // Italian, Catalan
  "åäöæøéü", // Danish, Finnish, Norwegian, Swedish
  "áðéíóúýþæöø", // Icelandic, Faroese
  "šžáéíóúäöü", // Names such as Škoda
];

/** Places where no Western language has the letter, and another code page has a common one. In lower case. */
const ODD_SPELLING = new RegExp(
  [
    "[à-öø-ÿ]{4}|^[à-öø-ÿ]{2,}$", // Cyrillic, Greek, Hebrew, Arabic, Thai and East Asian words have no ASCII letters
    "[ìù][a-zà-ÿ]|^[èò](?!re)[a-z]|è[aiouyáíý]|[aeiou]è$|ò[aeou]", // Czech ě, ů, č and ň
    "ø[aouáéí]|^[ptvz]ø(?:i|e[dbs])|støed", // Czech ř
    "è[hjk]|èti|ç[b-df-hj-np-tv-z]|[âëîû][jkz]|^ë", // Slavic č, and Baltic ā, ē, ė, ī and ū
    "[aeiouy]æ$|ñ(?![aeiouáéíóú])|œ(?!u|il|d)|ê[bdgkr]", // Polish ć, ń, ś and ę
    "õ(?!e)|û[^clmnrst]", // Hungarian ő and ű
    "ã[^oeisn]|[^çhm]ã$|[^rk]þ(?![óö])(?<!^þ)", // Romanian ă and ţ, Turkish ş
    "áe|^ß", // ß and á in DOS 850
  ].join("|"),
);

const LETTER = "A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽžŸ";
const LETTERS = new RegExp(`[${LETTER}]+`, "g");
const ODD_SIGNS = new RegExp(
  [
    "[a-zà-öø-ÿ][À-ÖØ-ÞŒŠŽ]|[À-ÞŠŽ][À-Þ][a-z]|[A-Z][À-ÞŒŠŽ][a-z]", // A capital inside a word
    "[ƒˆ˜¤¨¯¸¬]", // Signs that tables do not use, and other code pages use for letters
    `[${LETTER}][‚„¡¿£¥¢§¶±†‡‰][${LETTER}]|[a-z][‚„¡¿£¥¢§¶±¹]`, // A sign in a word or at its end
    `[${LETTER}][“”‘‹›«»•™©®°¼½¾÷][a-zà-ÿ]|[a-z][–—…][a-z]`,
    `[²³¹¼¾][a-zà-ÿ]|[^m\\d ][³](?<=[${LETTER}].)|[ªº][a-zà-ÿ]|[a-mp-z][ªº]`, // Polish ł and ą, Romanian ş
    "[^ -~\\t-\\r\u00a0]{5}|[¡-¿×÷€†‡‰‹›]{3}|[¡-´¶-¾][À-ÖØ-öø-ÿ](?<![¡¿«].)(?![a-z])|[À-ÖØ-öø-ÿ][¡-©¬¯-³µ-¹¼-¿]", // Two-byte characters
  ].join("|"),
);
/**
 * Symbols in the places where Western text has them, as in £5 or 20°C. Others, such as a lone dash, are no evidence.
 */
const SOUND_SIGNS = new RegExp(
  [
    "[£€¥§±½¼¾][ \u00a0]?\\d|\\d[\u00a0]?[£€¢°ºª½¼¾‰×]|^[ ([][£€][ )\\],;|#\"'\\t\\r\\n]|\\d\u00a0\\d",
    "°[CF]|[Nn][°º]|µ[gmlLsSVAF]|m[²³]|[A-Za-z][®™]|© | [–—à] |\\d–\\d",
    "[a-z]’(?:s|t|ll|re|ve)\\b|\\b[dlDLO]’[A-Za-z]|^.[“„«][A-Za-z]{2}",
  ].join("|"),
);

const isWordByte = (byte: number): boolean =>
  byte >= 0x80 || (byte >= 48 && byte <= 57) || ((byte | 32) >= 97 && (byte | 32) <= 122);

/** Whether UTF-8 for a Latin letter or a common sign is at `at`. Western text does not have those by chance. */
function startsUtf8(bytes: Uint8Array, at: number): boolean {
  const lead = bytes[at];
  if (lead < 0xc2 || !isContinuation(bytes[at + 1])) return false;
  // After an accent, French has a no-break space and a closing quote.
  return lead <= 0xc5 || (lead >= 0xe0 && isContinuation(bytes[at + 2]) && bytes[at + 1] !== 0xa0);
}

/** The first words that are not ASCII, each with a character on both sides. None if the bytes cannot be Western. */
function accentedWords(bytes: Uint8Array): Set<string> {
  const { characters } = CodePage.of(WESTERN);
  const neverInText = bytesNeverInText();
  const words = new Set<string>();
  for (let at = 0, end = 0, count = 0; at < bytes.length; at++) {
    if (neverInText[bytes[at]] === 1) return new Set();
    if (bytes[at] < 0x80) continue;
    if (startsUtf8(bytes, at)) return new Set();
    if (at < end || count++ >= MAX_WORDS) continue;
    let start = at;
    while (at - start < LONGEST_WORD && isWordByte(bytes[start - 1])) start--;
    for (end = at; end - at < LONGEST_WORD && isWordByte(bytes[end]); ) end++;
    let word = "";
    for (let index = start - 1; index <= end; index++) word += characters[bytes[index] ?? 10];
    words.add(word);
  }
  return words;
}

function isOddlySpelt(letters: string): boolean {
  const accents = [...letters].filter((letter) => letter > "z");
  if (accents.length === 0) return false;
  if (letters.length === 1) return !"àáåéèíóø".includes(letters);
  return ODD_SPELLING.test(letters) || !ALPHABETS.some((all) => accents.every((accent) => all.includes(accent)));
}

const isOdd = (word: string): boolean =>
  ODD_SIGNS.test(word) || (word.toLowerCase().match(LETTERS) ?? []).some(isOddlySpelt);

/** š and ž are no evidence, as Mac Roman has ö, ä and é there. */
const isEvidence = (word: string): boolean =>
  /[A-Za-z][À-ÖØ-öø-þœ]|[À-ÖØ-öø-þŒœ][A-Za-z]/.test(word) || SOUND_SIGNS.test(word);

/** Words that could each be Western, but together are those of a neighbouring code page. */
function isNeighbour(words: readonly string[]): boolean {
  const count = (letters: RegExp): number => words.filter((word) => letters.test(word)).length;
  const isCommon = (letters: RegExp): boolean => count(letters) * SOUND_WORDS_PER_ODD > words.length;
  // Turkish ğ, ı and ş, Czech ý and Croatian đ are at the Icelandic letters, which come with ð or þ and with acutes.
  if (isCommon(/[ðýþ]/i) && (count(/[ðþ]/i) === 0 || count(/[áíóú]/i) === 0)) return true;
  // Hungarian differs only in ő and ű, which few of its words have.
  if (count(/õ(?!e)|û[^clmnrst]/i) > 0 && isCommon(/[áéó]/i) && count(/[öü]/i) > 0) return true;
  // Slavic and Baltic text has š and ž beside letters that only look French or Danish.
  return isCommon(/[šž]/i) && isCommon(/[àâæèëìîïðòøùû]/i);
}

function isUtf8(sample: Uint8Array): boolean {
  return new Lease().use((kernel) => {
    kernel.load(sample);
    return Boolean(kernel.call.isUtf8(kernel.text, sample.length));
  });
}

/** Whether an input that starts with `bytes` is not UTF-8, and is plainly Western text. */
function isWestern(bytes: Uint8Array): boolean {
  let end = Math.min(bytes.length, SAMPLE_BYTES);
  // The end of the sample may cut a character or a word.
  if (end === SAMPLE_BYTES) while (end > SAMPLE_BYTES - LONGEST_WORD && isWordByte(bytes[end - 1])) end--;
  const sample = end === bytes.length ? bytes : bytes.subarray(0, end);
  if (isUtf8(sample)) return false;
  const words = [...accentedWords(sample)];
  const sound = words.filter((word) => !isOdd(word));
  const evidence = sound.filter(isEvidence).length;
  return evidence > 0 && evidence >= (words.length - sound.length) * SOUND_WORDS_PER_ODD && !isNeighbour(words);
}

export const detectWestern: EncodingDetector = (sample) => (isWestern(sample) ? WESTERN : undefined);
