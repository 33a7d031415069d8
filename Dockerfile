FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json tsconfig.build.json ./
COPY src src
COPY scripts/bundle.js scripts/bundle.js
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY plugins plugins
COPY books books
COPY docs/cookbook.md docs/cookbook.md
ENV NODE_ENV=production ARCANA_DATA_DIR=/app/data ARCANA_PLUGINS=/app/tomes
RUN mkdir data tomes && chown 1000:1000 data tomes
USER 1000:1000
VOLUME /app/data
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["run"]
