/**
 * Starts Swagger UI in the browser. Try it out calls the origin that served the page, because the public URL
 * may be a name that only other containers can reach.
 */
export const SWAGGER_SCRIPT = `
const root = document.getElementById("swagger-ui");
const base = location.origin + root.dataset.basePath;

const dark = matchMedia("(prefers-color-scheme: dark)");
const followScheme = () => document.documentElement.classList.toggle("dark-mode", dark.matches);
dark.addEventListener("change", followScheme);
followScheme();

const evidenceBadges = () => ({
  wrapComponents: {
    OperationSummaryPath: (Original, { React, specSelectors }) => (props) => {
      const grades = specSelectors.specJson().getIn([...props.specPath, "x-evidence"])?.toJS() ?? {};
      const isUniform = new Set(Object.values(grades)).size === 1;
      const badges = isUniform ? [["", Object.values(grades)[0]]] : Object.entries(grades);
      return React.createElement(
        React.Fragment,
        null,
        React.createElement(Original, props),
        badges.length > 0 && React.createElement(
          "span",
          { className: "evidence", title: "Grade of evidence" },
          ...badges.map(([part, grade]) =>
            React.createElement("span", { className: grade }, part ? part + ": " + grade : grade)),
        ),
      );
    },
  },
});

// Of a list of 150 rows or more, Swagger UI draws only those in view, and the browser's search misses the rest.
const listForEachTag = () => ({
  wrapComponents: {
    operations: (Original, { React }) => (props) => {
      const tagged = props.specSelectors.taggedOperations();
      return tagged.keySeq().toArray().map((tag) => {
        const taggedOperations = () => tagged.filter((_operations, name) => name === tag);
        const specSelectors = { ...props.specSelectors, taggedOperations };
        return React.createElement(Original, { ...props, key: tag, specSelectors });
      });
    },
  },
});

// Nobody can sign a proof by hand, so the control API plays the device. The call itself is checked as ever.
async function signBrowserCall(request) {
  const path = request.url.slice(base.length).split("?")[0];
  const key = request.headers.Authorization?.replace(/^Bearer /, "");
  if (!path.startsWith("/fapi/") || !key || request.headers.DPoP) return request;
  const adminToken = ui.authSelectors.authorized().getIn(["adminToken", "value"]);
  const answer = await fetch(base + "/_mock/browser-headers", {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(adminToken && { Authorization: "Bearer " + adminToken }) },
    // A browser sends no Origin with a GET to its own origin, so that goes as an app's call.
    body: JSON.stringify({ key, path, origin: request.method === "POST" ? location.origin : undefined }),
  });
  if (answer.ok) Object.assign(request.headers, await answer.json());
  return request;
}

let ui;
fetch(base + "/openapi.json")
  .then(async (response) => {
    const body = await response.json();
    if (!response.ok) throw new Error(body.errorMessage);
    ui = SwaggerUIBundle({
      domNode: root,
      spec: { ...body, servers: [{ url: base }] },
      plugins: [evidenceBadges, listForEachTag],
      requestInterceptor: signBrowserCall,
      deepLinking: true,
      validatorUrl: null,
    });
  })
  .catch((error) => {
    root.textContent = "The OpenAPI document could not be loaded: " + error.message;
  });
`;
