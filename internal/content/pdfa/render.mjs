// Usage: node render.mjs URL-OF-RHWP DOCUMENT
// Draws each page of an HWP or HWPX document as SVG, and writes pages.html, which prints each on a sheet of its own size.
//
// PDF/A-1 has no transparency. The pages that have some also go to transparent.html, of which the caller makes
// flat-1.png and so on. In pages.html each is then that picture, with its text beneath.
import { readFileSync, writeFileSync } from 'node:fs';

const [library, input] = process.argv.slice(2);

// The title is blank, or it would be the file's name.
// A page is an image, in which a browser runs no script and follows no link. The policy says so once more.
const head = `<!DOCTYPE html><meta charset="utf-8"><title>&#8203;</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src file: data:; style-src 'unsafe-inline'">
<style>body { margin: 0 } div { position: relative; overflow: hidden } div + div { break-before: page }
img { position: absolute; width: 100%; height: 100% }</style>`;

const onlyText = `<style>* { visibility: hidden; opacity: 1 !important; filter: none !important; mask: none !important }
clipPath * { visibility: visible }
text, tspan { visibility: visible; fill: black !important; fill-opacity: 1 !important; stroke: none !important }</style>`;

const rootTag = /<svg\b[^>]*>/;

function sizeOf(svg) {
  const root = svg.match(rootTag)[0];
  const length = (name) => Number(root.match(new RegExp(`\\s${name}="([\\d.]+)"`))[1]);
  return { width: length('width'), height: length('height') };
}

function prepend(svg, markup) {
  return svg.replace(rootTag, (root) => root + markup);
}

// Chromium prints an OpenType font such as Noto CJK, and a weight that it has made up, as Type 3, which Ghostscript cannot keep.
// So the document's own font is followed by TrueType ones, and the one common sign that they lack is replaced.
function withTrueTypeFonts(svg) {
  const families = (list) => {
    const others = list.endsWith('sans-serif') ? 'NanumGothic,UnDotum' : 'NanumMyeongjo,UnBatang,NanumGothic';
    return `font-family="${list.split(',')[0]},${others},DejaVu Sans"`;
  };
  const changed = svg.replace(/font-family="([^"]*)"/g, (_, list) => families(list)).replaceAll('\uff65', '\u00b7');
  return prepend(changed, '<style>text { font-synthesis-weight: none }</style>');
}

// The renderer draws some signs as shapes, with a transparent character for searches. Beneath the paper that is as well hidden.
function withHiddenTextBeneath(svg) {
  const hidden = /<text\b[^>]* fill-opacity="0"[^>]*>[^<]*<\/text>/g;
  const moved = (svg.match(hidden) ?? []).join('').replaceAll(' fill-opacity="0"', '');
  return prepend(svg.replace(hidden, ''), moved);
}

function isOpaque(type, base64) {
  if (type !== 'png') {
    return type === 'jpeg';
  }
  const colourType = 25;
  const alphaBit = 4;
  const png = Buffer.from(base64, 'base64');
  return !(png[colourType] & alphaBit) && !png.includes('tRNS');
}

function hasTransparency(svg) {
  const pictures = [...svg.matchAll(/"data:image\/([^;"]+);base64,([^"]*)"/g)];
  return /opacity(="|:\s*)0|rgba\(|<filter\b|<mask\b|mix-blend-mode/.test(svg) || pictures.some(([, type, data]) => !isOpaque(type, data));
}

function save(name, svg) {
  writeFileSync(name, svg);
  return name;
}

// A sheet has a size, and the files of its images from the bottom up.
function writeSheets(name, sheets) {
  const rules = sheets.map(({ width, height }, n) => `@page p${n} { size: ${width}px ${height}px; margin: 0 }`);
  const boxes = sheets.map(({ width, height, images }, n) => {
    const layers = images.map((image) => `<img src="${image}">`).join('');
    return `<div style="page: p${n}; width: ${width}px; height: ${height}px">${layers}</div>`;
  });
  writeFileSync(name, `${head}<style>${rules.join('\n')}</style><body>${boxes.join('')}</body>`);
}

async function render() {
  const { initSync, HwpDocument } = await import(library);
  initSync({ module: readFileSync(new URL('rhwp_bg.wasm', library)) });
  const document = new HwpDocument(readFileSync(input));
  const sheets = [];
  const transparent = [];
  for (let n = 0; n < document.pageCount(); n++) {
    const svg = withHiddenTextBeneath(withTrueTypeFonts(document.renderPageSvg(n)));
    const sheet = { ...sizeOf(svg), images: [save(`page-${n}.svg`, svg)] };
    if (hasTransparency(svg)) {
      transparent.push({ ...sheet });
      sheet.images = [save(`text-${n}.svg`, prepend(svg, onlyText)), `flat-${transparent.length}.png`];
    }
    sheets.push(sheet);
  }
  if (transparent.length > 0) {
    writeSheets('transparent.html', transparent);
  }
  writeSheets('pages.html', sheets);
}

try {
  await render();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
