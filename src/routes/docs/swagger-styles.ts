/** Added to Swagger UI's own styles. The page kit's are left out, because the two would fight over every element. */
export const SWAGGER_STYLES = `
body { margin: 0; font-family: system-ui, sans-serif; }
.site { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; font-size: 15px; padding: 12px 20px; background: #1e1b4b; color: #fff; }
.site strong { display: flex; align-items: center; gap: 10px; margin-right: auto; }
.site a { color: #c7d2fe; }
.swagger-ui .info { margin: 28px 0; }
.swagger-ui .info table { width: auto; }
.swagger-ui .info table thead tr th, .swagger-ui .info table tbody tr td:nth-child(n) { padding: 4px 24px 4px 0; font-size: 14px; text-align: left; }
.swagger-ui .opblock .opblock-summary-path-description-wrapper { flex-wrap: wrap; }
html.dark-mode .swagger-ui .examples-select__section-label { color: #e4e6e6; }
.evidence { order: 1; display: flex; flex-wrap: wrap; gap: 4px; margin-left: auto; }
.evidence span { padding: 2px 8px; border-radius: 99px; font: 600 11px/16px system-ui, sans-serif; white-space: nowrap; }
.evidence .documented { background: #d1fae5; color: #065f46; }
.evidence .client { background: #dbeafe; color: #1e40af; }
.evidence .assumed { background: #fef3c7; color: #854d0e; }
`;
