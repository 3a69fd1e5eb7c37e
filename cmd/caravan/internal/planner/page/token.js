// The server's token, which the user is asked for once in each tab.

import { html } from "page/dom.js";

const key = "caravan-token";

/** The one question that all waiting calls share. @type {Promise<boolean> | undefined} */
let asking;

export const token = () => sessionStorage.getItem(key) ?? "";

/** Resolves to whether there is another token to try. @param {string} refused */
export function askToken(refused) {
  if (token() !== refused) return Promise.resolve(true);
  asking ??= ask(refused !== "").finally(() => {
    asking = undefined;
  });
  return asking;
}

/** @type {(again: boolean) => Promise<boolean>} */
function ask(again) {
  const attributes = { type: "password", required: "", autocomplete: "current-password", pattern: "[ -~]+" };
  const input = /** @type {HTMLInputElement} */ (html("input", attributes));
  const cancel = html("button", { type: "button" }, ["Cancel"]);
  const form = html("form", { method: "dialog" }, [
    html("h2", { id: "token-title" }, ["This server needs its token"]),
    html("p", { class: again ? "alarm" : "" }, [again ? "That was not the token." : "Whoever runs the server has it."]),
    html("label", {}, ["Token", input]),
    html("div", { class: "actions" }, [html("button", { class: "primary", value: "use" }, ["Go on"]), cancel]),
  ]);
  const dialog = /** @type {HTMLDialogElement} */ (
    html("dialog", { id: "token", "aria-labelledby": "token-title" }, [form])
  );
  cancel.addEventListener("click", () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      if (dialog.returnValue) sessionStorage.setItem(key, input.value.trim());
      dialog.remove();
      resolve(dialog.returnValue !== "");
    });
  });
}
