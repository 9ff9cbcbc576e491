/** @import { Child } from "../common/dom.js" */
/** @import { Text } from "./texts.js" */
import { h } from "../common/dom.js";
import { CATALOGUES } from "./texts.js";

/** @typedef {keyof typeof CATALOGUES} Language */

const LANGUAGES = /** @type {Language[]} */ (Object.keys(CATALOGUES));

export let language =
  [new URLSearchParams(location.search).get("lang") ?? "", ...navigator.languages]
    .map((tag) => LANGUAGES.find((known) => known === tag.trim().toLowerCase().split(/[-_]/)[0]))
    .find(Boolean) ?? "en";

/** @param {Text} text */
export function words(text) {
  return CATALOGUES[language].texts[text];
}

/**
 * Values are isolated, or an amount or an address would be reordered inside a right-to-left sentence.
 * @type {(text: Text, values: Record<string, Child>) => Child}
 */
export function sentence(text, values) {
  return words(text)
    .split(/\{(\w+)\}/)
    .map((part, index) => (index % 2 === 0 ? part : h("bdi", {}, values[part])));
}

export function applyLanguage() {
  document.documentElement.lang = language;
  document.documentElement.dir = CATALOGUES[language].direction;
  document.title = words("title");
}

/** @param {() => void} onChange */
export function languageButtons(onChange) {
  return LANGUAGES.filter((other) => other !== language).map((other) => {
    function click() {
      language = other;
      const url = new URL(location.href);
      url.searchParams.set("lang", other);
      history.replaceState(null, "", url);
      onChange();
    }
    return h("button", { type: "button", class: "plain", lang: other, click }, CATALOGUES[other].texts.language);
  });
}
