"use strict";

// The scripts in a folder's search/ fill this in. A page that is opened from a disk cannot fetch.
var catalogueData = { count: 0, chunks: [] };

(() => {
  const hitsAtOnce = 50;
  const typingPause = 200;
  // A single page has this script inline, and so has no root.
  const root = document.currentScript.src;
  const [form, input, status, list, more] = ["search", "words", "status", "hits", "more"].map(id => document.getElementById(id));

  // Korean is spaced in many ways, so spaces and hyphens do not count. Line feeds keep values apart.
  const fold = text => text.normalize("NFKC").toLowerCase().replace(/[^\S\n]|[-\u2010-\u2015]/g, "");

  const fill = (text, value) => text.replace("{}", () => value);

  function loadScript(name) {
    return new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = new URL(name, root);
      script.onload = resolve;
      script.onerror = () => reject(new Error(name));
      document.head.append(script);
    });
  }

  // A script that is cut short loads without an error, and must not pass for an empty one.
  async function loadChunk(number) {
    const name = `search/${number}.js`;
    await loadScript(name);
    if (!catalogueData.chunks[number]) throw new Error(name);
    return catalogueData.chunks[number];
  }

  async function loadChunks() {
    if (!root) {
      return Array.from(document.querySelectorAll('script[type="application/json"]'), script => JSON.parse(script.textContent));
    }
    catalogueData.count = null;
    await loadScript("search/count.js");
    if (catalogueData.count === null) throw new Error("search/count.js");
    return Promise.all(Array.from({ length: catalogueData.count }, (_, number) => loadChunk(number)));
  }

  async function loadEntries() {
    const entries = [];
    for (const group of (await loadChunks()).flat()) {
      const place = fold(group.place);
      for (const [key, title, date, text] of group.hits) {
        entries.push({ group, place, key, title, date, foldedTitle: fold(title), text: fold(date + "\n" + text) });
      }
    }
    return entries;
  }

  // Those with every word in their title come first.
  function match(entries, words) {
    const byTitle = [];
    const others = [];
    for (const entry of entries) {
      const inTitle = word => entry.foldedTitle.includes(word);
      if (words.every(inTitle)) {
        byTitle.push(entry);
      } else if (words.every(word => inTitle(word) || entry.text.includes(word) || entry.place.includes(word))) {
        others.push(entry);
      }
    }
    return byTitle.concat(others);
  }

  function render(entry) {
    const link = document.createElement("a");
    link.href = (root ? new URL(entry.group.page, root) : "") + "#" + entry.key;
    link.textContent = entry.title;
    const place = document.createElement("div");
    place.className = "dim";
    place.textContent = [entry.group.level, entry.date, entry.group.place].filter(Boolean).join(" · ");
    const item = document.createElement("li");
    item.append(link, place);
    return item;
  }

  let loading;
  let found = [];
  let timer;

  function showMore() {
    const shown = list.children.length;
    list.append(...found.slice(shown, shown + hitsAtOnce).map(render));
    more.hidden = list.children.length === found.length;
  }

  function show(entries, message) {
    found = entries;
    list.replaceChildren();
    showMore();
    status.textContent = message;
  }

  async function search() {
    clearTimeout(timer);
    const query = input.value;
    const words = query.split(/\s+/).map(fold).filter(Boolean);
    if (words.length === 0) return show([], "");
    status.textContent = status.dataset.searching;
    let entries;
    try {
      loading ??= loadEntries();
      entries = await loading;
    } catch (error) {
      loading = undefined;
      return show([], fill(status.dataset.failed, error.message));
    }
    if (query !== input.value) return;
    const hits = match(entries, words);
    show(hits, hits.length > 0 ? fill(status.dataset.found, hits.length.toLocaleString("ko")) : status.dataset.none);
  }

  // Not every browser opens the file that an anchor is in, and none opens the one that it names.
  function reveal(hash) {
    const file = document.getElementById(hash.slice(1))?.closest("details");
    if (file) file.open = true;
  }

  form.addEventListener("submit", event => {
    event.preventDefault();
    search();
  });
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, typingPause);
  });
  more.addEventListener("click", showMore);
  list.addEventListener("click", event => reveal(event.target.hash ?? ""));
  // The browser has put the words back by now, if the reader has come back from a hit.
  addEventListener("pageshow", () => setTimeout(() => list.children.length > 0 || search()));
  reveal(location.hash);
  form.hidden = false;
})();
