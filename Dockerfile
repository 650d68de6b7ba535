FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm pack && npm install --global --prefix /opt/fieldhouse ./fieldhouse-*.tgz

FROM node:22-bookworm-slim
COPY --from=build /opt/fieldhouse /opt/fieldhouse
ENV PATH=/opt/fieldhouse/bin:$PATH FIELDHOUSE_HOST=0.0.0.0 FIELDHOUSE_DATA_DIR=/data PORT=3000
# For PDFs with letters that the package's own fonts lack.
RUN apt-get update && apt-get install -y --no-install-recommends fontconfig fonts-noto-core fonts-noto-cjk && \
  rm -rf /var/lib/apt/lists/*
RUN install -d -o node -g node /data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=1m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["fieldhouse"]
CMD ["start"]
