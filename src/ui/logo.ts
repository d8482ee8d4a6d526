const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">' +
  '<rect width="32" height="32" rx="9" fill="#4f46e5"/>' +
  '<circle cx="12.5" cy="16" r="6.5" fill="#fff"/>' +
  '<circle cx="19.5" cy="16" r="5.75" fill="none" stroke="#c7d2fe" stroke-width="1.5"/></svg>';

export const LOGO_URL = `data:image/svg+xml,${encodeURIComponent(SVG)}`;
