# 22.14 or later, which can load the SQLite binary in dist. Nothing is compiled.
ARG NODE_VERSION=24

FROM node:${NODE_VERSION}-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json package.json
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/migrations migrations
COPY --from=build /app/openapi openapi
COPY --from=build /app/seeds seeds
COPY scripts/health-check.cjs health-check.cjs
RUN install -d -o node -g node /data
USER node
WORKDIR /data
ENV KID_MOCK_HOST=0.0.0.0
EXPOSE 4543
HEALTHCHECK --interval=5s --timeout=3s --start-period=10s CMD ["node", "/app/health-check.cjs"]
ENTRYPOINT ["node", "/app/dist/cli.cjs"]
