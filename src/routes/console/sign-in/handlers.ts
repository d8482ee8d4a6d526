import { page } from "../render-view.js";
import { renderSignIn, withHeader } from "./sign-in-page.js";

export const signIn = page((call) => {
  const { access, signIns } = call.request.server;
  if (!access.accepts(call.form.text("token").trim()))
    return renderSignIn(call, "That is not the admin token.");
  return withHeader(call.goBack("/"), "set-cookie", signIns.begin(call.request));
});

export const signOut = page((call) =>
  withHeader(call.goTo("/"), "set-cookie", call.request.server.signIns.end(call.request)),
);
