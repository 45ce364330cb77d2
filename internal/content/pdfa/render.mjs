// Usage: node render.mjs URL-OF-RHWP DOCUMENT PAGES.html
// Draws each page of an HWP or HWPX document as SVG, and writes the HTML that prints each on a sheet of its own size.
import { readFileSync, writeFileSync } from 'node:fs';

const [library, input, output] = process.argv.slice(2);

// The title is blank, or it would be this file's name.
// A page is an image, in which a browser runs no script and follows no link. The policy says so once more.
const head = `<!DOCTYPE html><meta charset="utf-8"><title>&#8203;</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src file: data:; style-src 'unsafe-inline'">
<style>body { margin: 0 } img { display: block; break-after: page } img:last-child { break-after: auto }</style>`;

function sizeOf(svg) {
  const root = svg.match(/<svg\b[^>]*>/)[0];
  const length = (name) => Number(root.match(new RegExp(`\\s${name}="([\\d.]+)"`))[1]);
  return { width: length('width'), height: length('height') };
}

// The renderer falls back on the Nanum fonts by their names on the web.
function withLocalFontNames(svg) {
  return svg.replace(/&apos;Nanum (Myeongjo|Gothic)&apos;/g, '$&,Nanum$1');
}

async function render() {
  const { initSync, HwpDocument } = await import(library);
  initSync({ module: readFileSync(new URL('rhwp_bg.wasm', library)) });
  const document = new HwpDocument(readFileSync(input));
  let sheets = '';
  let images = '';
  for (let n = 0; n < document.pageCount(); n++) {
    const svg = withLocalFontNames(document.renderPageSvgWithProfile(n, 'print'));
    const { width, height } = sizeOf(svg);
    writeFileSync(`page-${n}.svg`, svg);
    sheets += `@page p${n} { size: ${width}px ${height}px; margin: 0 }\n`;
    images += `<img src="page-${n}.svg" style="page: p${n}">`;
  }
  writeFileSync(output, `${head}<style>${sheets}</style><body>${images}</body>`);
}

try {
  await render();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
