// The page is whole without this script: it only opens lines of the ledger.
function openLine(hash) {
  const line = document.getElementById(hash.slice(1));
  if (line instanceof HTMLDetailsElement) line.open = true;
}
openLine(location.hash);
addEventListener("hashchange", () => openLine(location.hash));
addEventListener("click", (event) => openLine(event.target.closest("a")?.getAttribute("href") ?? ""));

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll(".ledger > details:not([open])")];
  for (const line of openedForPrint) line.open = true;
});
addEventListener("afterprint", () => {
  for (const line of openedForPrint) line.open = false;
});
