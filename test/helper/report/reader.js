// SPDX-License-Identifier: GPL-2.0-only

// Uses a report as a reader would, and writes what it finds into the title.

"use strict";

const flows = [...document.querySelectorAll("table")].pop();
const found = [`${flows.tBodies[0].rows.length}`];
const offered = [...flows.querySelectorAll("th")].find((cell) => cell.textContent === "offered");
for (let turn = 0; turn < 2; ++turn) {
    offered.click();
    found.push(flows.tBodies[0].rows[0].cells[0].textContent);
}
const search = [...document.querySelectorAll("input")].pop();
search.value = "2.5 Mb";
search.dispatchEvent(new Event("input"));
found.push(`${flows.tBodies[0].rows.length}`, `${performance.getEntriesByType("resource").length}`);
const arrow = document.querySelector(".hover");
arrow.scrollIntoView({block: "center"});
const box = arrow.getBoundingClientRect();
const pointed = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
document.title = [...found, pointed.textContent.split("\n")[0]].join("|");
