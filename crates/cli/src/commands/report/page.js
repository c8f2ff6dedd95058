const headings = [...document.querySelectorAll("th")];
const body = document.getElementsByTagName("tbody")[0];
const collator = new Intl.Collator(undefined, { numeric: true });

/**
 * @param {HTMLTableCellElement} a
 * @param {HTMLTableCellElement} b
 * @param {number} sign
 * @returns {number}
 */
function compare(a, b, sign) {
  // Empty cells stay at the bottom in both directions.
  if (!a.textContent || !b.textContent) return Number(!a.textContent) - Number(!b.textContent);
  if (a.dataset.key) return sign * (Number(a.dataset.key) - Number(b.dataset.key));
  return sign * collator.compare(a.textContent, b.textContent);
}

headings.forEach((heading, column) => {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column], sign));
    rows.forEach((row) => body.append(row));
  });
});
