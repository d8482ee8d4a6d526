import { BASE_CSS } from "./base.js";
import { CONTENT_CSS } from "./content.js";
import { FORMS_CSS } from "./forms.js";
import { LAYOUTS_CSS } from "./layouts.js";
import { PRODUCTS_CSS } from "./products.js";
import { THEME_CSS } from "./theme.js";

export const STYLESHEET = [THEME_CSS, BASE_CSS, LAYOUTS_CSS, FORMS_CSS, CONTENT_CSS, PRODUCTS_CSS].join("");
