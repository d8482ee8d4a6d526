import { renderSignIn, withHeader } from "./refusal-page.js";
import { page } from "./render-view.js";

export const signIn = page((call) => {
  const { access } = call.request;
  if (!access.accepts(call.form.text("token").trim()))
    return renderSignIn(call, "That is not the admin token.");
  return withHeader(call.goBack("/"), "set-cookie", access.signIns.begin(call.request));
});

export const signOut = page((call) =>
  withHeader(call.goTo("/"), "set-cookie", call.request.access.signIns.end(call.request)),
);
