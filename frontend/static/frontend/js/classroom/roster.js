// What came of a roster: who was enrolled, and the link that each new account needs.
import { byId, html, show } from "../dom.js";
import { count } from "../format.js";
import { table } from "../tables.js";

byId("roster").addEventListener("answered", ({ detail: { students, notes } }) => {
  const columns = [
    ["Username", (row) => row.username],
    ["Name", (row) => row.name],
    ["Password link", (row) => (row.link ? html("code", {}, row.link) : "Signs in as usual")],
  ];
  const heading = html("header", {}, html("h2", {}, `${count(students.length, "student")} enrolled`), html("button", { class: "small", "data-csv": "password-links" }, "CSV"));
  const hint = html("p", { class: "hint" }, "Give each new student their own link. It works once, within three days. ", notes.join(" "));
  show(byId("link"), html("section", { class: "card" }, heading, hint, table(columns, students)));
  byId("link").scrollIntoView({ block: "nearest" });
});
