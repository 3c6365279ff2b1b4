import { Parser } from 'htmlparser2';

const INLINE = /^(a|b|i|u|em|strong|span|font|sub|sup|small|big|code)$/;
const HIDDEN = /^(script|style|title)$/;

export function hasTags(text: string): boolean {
  return /<\/?[a-z][a-z\d]*(\s[^<>]*)?\/?>/i.test(text);
}

/** The words of a description, which may be HTML or plain text. */
export function plainText(description: string): string {
  if (!/[<&]/.test(description)) return description.trim();
  const isHtml = hasTags(description);
  let [text, isHidden] = ['', false];
  const meet = (tag: string, isOpening: boolean): void => {
    if (HIDDEN.test(tag)) isHidden = isOpening;
    if (!INLINE.test(tag)) text += ' ';
  };
  new Parser({
    ontext: (piece) => (text += isHidden ? '' : piece),
    onopentagname: (tag) => meet(tag, true),
    onclosetag: (tag) => meet(tag, false),
  }).end(isHtml ? description : description.replaceAll('<', '&lt;'));
  return (isHtml ? text.replace(/\s+/g, ' ') : text).trim();
}
