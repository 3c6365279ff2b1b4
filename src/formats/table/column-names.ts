/** What a column's name says about the coordinate in it. */
import { compassOf, type Compass } from './angles.js';

export type Axis = 'lat' | 'lon';

export interface ColumnName {
  axis: Axis;
  /** How sure the name is: 3 for "latitude", less for "stop_lat", less again for "y". */
  strength: number;
  /** The rest of the name, which the two columns of a pair share. */
  stem: string;
  role: 'whole' | 'minutes' | 'seconds' | 'compass';
  /** The hemisphere that it names. */
  compass?: Compass;
  /** Whether it names a unit of length, so that it cannot hold degrees. */
  isLength: boolean;
  /** What its numbers must be divided by. */
  divisor: number;
}

/** Lower case, and without accents. */
function fold(text: string): string {
  return text.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '');
}

const anyOf = (words: string): RegExp => new RegExp(fold(words).replaceAll(' ', '|'));
const oneOf = (words: string): RegExp => new RegExp(`^(${anyOf(words).source})$`);

/** Words that mean nothing else, and so count wherever they are in a name. */
const PLAIN_WORDS: Record<Axis, RegExp> = {
  lat: anyOf(
    'lat+itud(?:ine|e|o|a)? lattitude breitengrad breedtegraad breddegrad breddgrad leveysaste enlem ' +
      'lintang широта ширина 緯度 纬度 北緯 北纬 南緯 위도 πλάτος العرض רוחב अक्षांश ละติจูด vĩđộ',
  ),
  lon: anyOf(
    'longt?itud(?:ine|e|o|a)? logitude längengrad laengengrad lengtegraad længdegrad lengdegrad ' +
      'längdgrad pituusaste boylam bujur долгота довгота дължина 経度 經度 经度 東経 东经 西経 경도 ' +
      'μήκος الطول אורך देशांतर ลองจิจูด kinhđộ',
  ),
};

/** Words that count only when they stand alone, strongest first. */
const SHORT_WORDS: [strength: number, lat: RegExp, lon: RegExp][] = [
  [3, oneOf('lat lati'), oneOf('lon lng long longi')],
  [
    1.5,
    oneOf('y ycoord coordy pointy northings? hochwert nordwert'),
    oneOf('x xcoord coordx pointx eastings? rechtswert ostwert'),
  ],
  // These are also a thing's width and length.
  [
    1.4,
    oneOf('breite breedte szerokość šířka šírka širina szélesség'),
    oneOf('länge laenge lengte długość délka dĺžka dužina hosszúság'),
  ],
  [0.8, oneOf('n north nord norte'), oneOf('e east ost este? leste')],
];

const FILLER = oneOf(
  'decimal dec dd dms ddm degs? degrees? grad grados degrés wgs wgs84 84 4326 epsg gps geo point in of ' +
    'coords? coordinates? coordenada coordonnée koordinate geogr?a[fp].* zeměpisná földrajzi 度',
);
const LENGTH = oneOf('m km cm mm ft feet foot mi miles? meters? metres? metros metri');
const ROLES = [
  ['minutes', oneOf('mins? minutes? minutos minuten 分')],
  ['seconds', oneOf('secs? seconds? segundos sek sekunden 秒')],
  ['compass', oneOf('ns ew hem hemi hemisphere dir direction ref')],
] as const;

/** A name with its case, accents, brackets and punctuation taken off. */
export function plainName(name: string): string {
  return fold(name).replace(/[([].*?[)\]]|[^\p{L}\p{N}]/gu, '');
}

export function wordsOf(name: string): string[] {
  return fold(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/([NE])\/([SW])/i, '$1$2'))
    .replace(/vi đo|kinh đo/, (words) => words.replace(' ', ''))
    .split(/[^\p{L}\p{N}]+|(?<=\p{L}{3}|^[xy])(?=\d)/u)
    .filter(Boolean);
}

/** The axis that some words name, and the words that are left. */
function findAxis(words: string[]): [Axis, strength: number, rest: string[]] | undefined {
  const axes = ['lat', 'lon'] as const;
  const text = words.join(' ');
  const plain = axes.filter((axis) => PLAIN_WORDS[axis].test(text));
  if (plain.length === 1) return [plain[0], 3, wordsOf(text.replace(PLAIN_WORDS[plain[0]], ' '))];
  for (const [strength, ...patterns] of plain.length ? [] : SHORT_WORDS) {
    const places = patterns.map((pattern) => words.findIndex((word) => pattern.test(word)));
    if (places.every((place) => place >= 0)) return undefined;
    const place = Math.max(...places);
    if (place >= 0) return [axes[places.indexOf(place)], strength, words.toSpliced(place, 1)];
  }
  // Names run together, as INTPTLAT and LATDD are.
  const glued = plain.length ? null : /(lat|long?|lng)$|^(lat|long?|lng)/.exec(text);
  if (!glued) return undefined;
  const rest = wordsOf(text.replace(glued[0], ' '));
  const strength = rest.every((word) => FILLER.test(word)) ? 3 : 1.2;
  return [glued[0] === 'lat' ? 'lat' : 'lon', strength, rest];
}

export function readColumnName(name: string): ColumnName | undefined {
  const found = name.length <= 100 && findAxis(wordsOf(name));
  if (!found) return undefined;
  const [axis, strength, rest] = found;
  const column: ColumnName = {
    axis,
    strength,
    stem: '',
    role: 'whole',
    isLength: false,
    divisor: 1,
  };
  const isShortForm = !/[([]/.test(name);
  for (const word of rest) {
    const role = ROLES.find(([, pattern]) => pattern.test(word))?.[0];
    const compass = compassOf(word);
    if (role) column.role = role;
    else if (compass && (axis === 'lat' ? 'NS' : 'EWO').includes(compass) && !/^[zlv]$/.test(word))
      column.compass = compass;
    else if (LENGTH.test(word)) column.isLength = true;
    else if (/^e[67]$/.test(word)) column.divisor = 10 ** Number(word[1]);
    else if (!FILLER.test(word) && word !== 'd' && (isShortForm || word.length > 1))
      column.stem += word;
  }
  // "Latitude (degrees and minutes)" holds it all.
  if (column.role !== 'compass' && rest.some((word) => /^(deg|grad)/.test(word)))
    column.role = 'whole';
  if (column.stem) column.strength *= 0.7;
  return column;
}

/** The column that an attribute names: exactly if there is one, and otherwise loosely. */
export function findColumn(names: string[], wanted: string): number {
  const ways = [(name: string) => name, (name: string) => name.toLowerCase(), plainName];
  const places = ways.map((way) =>
    way(wanted) ? names.findIndex((name) => way(name) === way(wanted)) : -1,
  );
  return places.find((place) => place >= 0) ?? -1;
}
