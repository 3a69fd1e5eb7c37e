# The service in a container. Untried: no Docker engine has built or run this file.
#
#   docker build -t caravan .
#   docker run -e CARAVAN_TOKEN -p 127.0.0.1:3000:3000 -v caravan:/store caravan
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /source
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETARCH VERSION=devel
RUN CGO_ENABLED=0 GOARCH=$TARGETARCH go build -trimpath -ldflags="-s -w -X main.version=$VERSION" -o /out/ ./cmd/caravan

# Alpine brings the root certificates for routers behind TLS, and wget for the health check.
FROM alpine:3.22
RUN adduser -D -u 10001 caravan && install -d -o caravan -g caravan /store
COPY --from=build /out/caravan /usr/local/bin/
USER 10001:10001
ENV XDG_CACHE_HOME=/store/cache
VOLUME /store
EXPOSE 3000
HEALTHCHECK --start-period=10s CMD ["wget", "-q", "-O", "/dev/null", "http://127.0.0.1:3000/health"]
# It listens beyond the container's loopback, and so does not start without CARAVAN_TOKEN. Further flags follow the image.
ENTRYPOINT ["caravan", "serve", "--http", "0.0.0.0:3000", "--store", "/store"]
