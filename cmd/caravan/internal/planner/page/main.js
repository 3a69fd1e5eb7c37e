// The planning page.

import { byId } from "page/dom.js";
import { mountIntake } from "planner/intake.js";

mountIntake(byId("intake"), { onReady: (_, day) => byId("intake").replaceChildren(day.name) });
document.body.classList.add("ready");
