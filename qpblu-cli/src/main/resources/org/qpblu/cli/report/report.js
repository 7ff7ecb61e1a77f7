"use strict";

const names = new Intl.Collator("en", { numeric: true });

// Empty cells go last in both directions.
function compare(a, b, direction) {
    if (a.textContent === "" || b.textContent === "") {
        return (a.textContent === "") - (b.textContent === "");
    }
    return direction * ("value" in a.dataset ? a.dataset.value - b.dataset.value : names.compare(a.textContent, b.textContent));
}

function sortBy(heading) {
    const table = heading.closest("table");
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    table.querySelectorAll("th").forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const body = table.tBodies[0];
    const column = heading.cellIndex;
    const rows = [...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column], direction));
    rows.forEach(row => body.append(row));
}

for (const heading of document.querySelectorAll("th")) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(heading));
}

document.getElementById("filter").addEventListener("input", event => {
    const words = event.target.value.toLowerCase().split(/\s+/);
    for (const row of document.getElementById("runs").tBodies[0].rows) {
        const text = [...row.cells].map(cell => cell.textContent.toLowerCase()).join(" ");
        row.hidden = !words.every(word => text.includes(word));
    }
});
