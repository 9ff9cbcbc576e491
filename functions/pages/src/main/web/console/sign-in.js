import { h } from "../common/dom.js";
import { notice } from "../common/widgets.js";
import { token } from "./session.js";

/** @param {string} [why] the last token was refused */
export function signInForm(why) {
  const input = h("input", { type: "password", required: true, autocomplete: "off" });
  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    token.value = input.value.replace(/^\s*bearer\s/i, "").replace(/[^\w.-]/g, "");
    location.reload();
  }
  return h(
    "form",
    { class: "card stack sign-in", submit },
    h("h1", {}, "Sign in"),
    why && notice("bad", why),
    h("label", {}, "Admin token", input),
    h("p", { class: "muted" }, "A JWT from the marketplace with the role admin. Only this tab keeps it."),
    h("button", { class: "button primary" }, "Sign in"),
  );
}
