// Searching, sorting and paging of the tables. Each keeps its rows as lines of
// HTML, escaped by the writer, and only those in view become elements.

const MORE_ROWS = 200;

/** @type {Record<string, string>} */
const ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&#34;": '"', "&#39;": "'"};

/** @param {string} html @returns {string} */
function plainText(html) {
  return html.replace(/<[^>]*>/g, " ").replace(/&[#\w]+;/g, entity => ENTITIES[entity] ?? entity).trim();
}

/** Drops case and accents. @param {string} text @returns {string} */
function fold(text) {
  return text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();
}

/** @param {string} row @param {number} column @returns {string} */
function cellText(row, column) {
  return plainText(row.split(/<td[^>]*>/)[column + 1] ?? "");
}

/** @param {string} text @returns {number} */
function cellNumber(text) {
  return parseFloat(text.replace("−", "-").replaceAll("\u202f", "")) || 0;
}

class Listing {
  /**
   * @param {HTMLElement} root
   * @param {(row: number) => string} moreText further words by which a row can be found
   * @param {number} printed how many rows go on paper
   */
  constructor(root, moreText, printed) {
    this.root = root;
    this.moreText = moreText;
    this.printed = printed;
    this.rows = root.querySelector("script").textContent.split("\n").filter(Boolean);
    this.order = this.rows.map((_, i) => i);
    /** @type {string[] | undefined} */
    this.words = undefined;
    this.body = root.querySelector("tbody");
    this.byDepartment = root.querySelectorAll("th")[1].textContent === "Department";
    this.input = root.querySelector("input");
    this.button = /** @type {HTMLButtonElement} */ (root.querySelector(".more button"));
    this.firstLimit = this.limit = this.body.rows.length;
    this.listen();
    this.show(this.limit);
  }

  /** @returns {void} */
  listen() {
    if (this.input) {
      this.input.hidden = false;
      this.input.addEventListener("input", () => this.show(this.limit = this.firstLimit));
    }
    this.button.addEventListener("click", () => this.show(this.limit += MORE_ROWS));
    addEventListener("beforeprint", () => this.show(Math.max(this.limit, this.printed)));
    addEventListener("afterprint", () => this.show(this.limit));
    this.root.querySelectorAll("th").forEach((heading, column) => {
      // Chromium repeats no header on later pages if it holds a real button.
      const button = Object.assign(document.createElement("span"), {role: "button", tabIndex: 0});
      button.append(...heading.childNodes);
      button.addEventListener("click", () => this.sort(heading, column));
      button.addEventListener("keydown", event => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        this.sort(heading, column);
      });
      heading.append(button);
    });
  }

  /**
   * A department's full name gives just its people. Otherwise the rows whose first cell holds the whole query come first.
   * @returns {number[]}
   */
  matches() {
    const query = fold(this.input?.value ?? "").trim();
    if (!query) return this.order;
    const words = this.words ??= this.rows.map((row, i) => fold(`${plainText(row)} ${this.moreText(i)}`));
    const terms = query.split(/\s+/);
    const found = this.order.filter(i => terms.every(term => words[i].includes(term)));
    const members = this.byDepartment ? found.filter(i => fold(cellText(this.rows[i], 1)) === query) : [];
    if (members.length) return members;
    const named = new Set(found.filter(i => fold(cellText(this.rows[i], 0)).includes(query)));
    return [...named, ...found.filter(i => !named.has(i))];
  }

  /** @param {number} limit @returns {void} */
  show(limit) {
    const found = this.matches(), shown = found.slice(0, limit);
    this.body.innerHTML = shown.map(i => this.rows[i]).join("");
    this.button.hidden = shown.length === found.length;
    const query = this.input?.value.trim();
    let status = shown.length < found.length ? `Showing ${shown.length} of ${found.length}.` : "";
    if (query) status = `${found.length} of ${this.rows.length} match “${query}”. ${status}`;
    this.root.querySelector("[role=status]").textContent = status;
  }

  /** @param {HTMLElement} heading @param {number} column @returns {void} */
  sort(heading, column) {
    const numeric = heading.classList.contains("n");
    const descending = heading.ariaSort ? heading.ariaSort === "ascending" : numeric;
    this.root.querySelectorAll("th").forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
    const texts = this.rows.map(row => cellText(row, column)), numbers = texts.map(cellNumber);
    const collator = new Intl.Collator("it", {numeric: true});
    this.order.sort((i, j) => (descending ? -1 : 1) * (numeric ? numbers[i] - numbers[j] : collator.compare(texts[i], texts[j])));
    this.show(this.limit);
  }
}
