// Small elements that the parts of the first step share.

import { html } from "page/dom.js";

/** @typedef {import("page/dom.js").Attributes} Attributes */

/** @type {(label: string, press: () => void, attributes?: Attributes) => HTMLButtonElement} */
export function button(label, press, attributes = {}) {
  const element = /** @type {HTMLButtonElement} */ (html("button", { type: "button", ...attributes }, [label]));
  element.addEventListener("click", () => press());
  return element;
}

/** @param {Attributes} attributes */
export const input = (attributes) =>
  /** @type {HTMLInputElement} */ (html("input", { autocomplete: "off", spellcheck: "false", ...attributes }));

/** An unseen input of files, which a button opens by its `click`. @param {string} id @param {(files: File[]) => void} take */
export function fileInput(id, take) {
  const element = input({ id, type: "file", hidden: "" });
  element.addEventListener("change", () => {
    const files = [...(element.files ?? [])];
    element.value = ""; // so that the same file can be chosen again
    if (files.length > 0) take(files);
  });
  return element;
}

/** Lets files be dropped on an element. @param {HTMLElement} element @param {(files: File[]) => void} take */
export function acceptDrops(element, take) {
  /** @type {(over: boolean) => (event: DragEvent) => void} */
  const follow = (over) => (event) => {
    if (!event.dataTransfer?.types.includes("Files") || event.defaultPrevented) {
      element.classList.remove("dropping"); // an element inside has taken it
      return;
    }
    event.preventDefault();
    element.classList.toggle("dropping", over);
    if (event.type === "drop" && event.dataTransfer.files.length > 0) take([...event.dataTransfer.files]);
  };
  element.addEventListener("dragover", follow(true));
  element.addEventListener("dragleave", follow(false));
  element.addEventListener("drop", follow(false));
}

/** @type {(act: () => void, children: import("page/dom.js").Child[], attributes?: Attributes) => HTMLElement} */
export function form(act, children, attributes = {}) {
  const element = html("form", attributes, children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
  return element;
}

/** @typedef {"faulty" | "doubt"} Kind */

/** The word that says what a colour does. @param {Kind} kind */
export const tag = (kind) => html("b", { class: `intake-tag ${kind}` }, [kind === "faulty" ? "Fault" : "Check"]);
