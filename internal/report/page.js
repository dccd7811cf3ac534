"use strict";
const byId = id => document.getElementById(id);
const written = n => n.toLocaleString("en-US");

function showField() {
  document.querySelectorAll(".breakdown").forEach((table, i) => { table.hidden = i !== byId("field").selectedIndex; });
}

// The log is chunks of tab-separated rows, gzipped. Both are kept latest first.
const chunks = (JSON.parse(byId("chunks").textContent) ?? []).reverse();
const unpacked = [];
const numberColumns = [7, 8];
const firstPage = 25, nextPage = 200;
let wanted = firstPage, latestSearch = 0;

async function unpack(chunk) {
  const letters = atob(chunk), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const rowsOf = all => all.split("\n").slice(0, -1).reverse();
  return { rows: rowsOf(text), folded: rowsOf(text.toLowerCase()) };
}

function tableRow(row) {
  const tr = document.createElement("tr");
  row.split("\t").forEach((text, column) => {
    const cell = tr.insertCell();
    cell.textContent = text;
    if (numberColumns.includes(column)) cell.className = "number";
  });
  return tr;
}

async function search() {
  const thisSearch = ++latestSearch;
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const shown = [];
  let matches = 0;
  for (let i = 0; i < chunks.length && (words.length > 0 || shown.length < wanted); i++) {
    const { rows, folded } = await (unpacked[i] ??= unpack(chunks[i]));
    if (thisSearch !== latestSearch) return;
    folded.forEach((row, n) => {
      if (words.every(word => row.includes(word)) && ++matches <= wanted) shown.push(rows[n]);
    });
  }
  const dropped = Number(byId("found").dataset.dropped), kept = Number(byId("found").dataset.events) - dropped;
  if (words.length === 0) matches = kept;
  byId("log").replaceChildren(...shown.map(tableRow));
  byId("more").hidden = shown.length === matches;
  byId("found").textContent = (words.length > 0 ? `Found ${written(matches)} of ${written(kept)} events.` : `${written(kept)} events.`) +
    (shown.length < matches ? ` These are the latest ${written(shown.length)}.` : "") +
    (dropped > 0 ? ` The earliest ${written(dropped)} are only in events.csv.` : "");
}

byId("field")?.addEventListener("change", showField);
window.addEventListener("pageshow", showField);
byId("search").addEventListener("input", () => { wanted = firstPage; search(); });
byId("more").addEventListener("click", () => { wanted += nextPage; search(); });
search();
