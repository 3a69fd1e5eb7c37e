# The service, with OSRM for real roads. Untried: no Docker engine has run this file.
#
#   MAP=./region.osm.pbf CARAVAN_TOKEN=... docker compose up
#
# MAP is an extract of OpenStreetMap. It is prepared once; for another, remove the volume "roads".
name: caravan

x-osrm: &osrm ghcr.io/project-osrm/osrm-backend:v6.0.0

services:
  caravan:
    build: .
    command: [--osrm, "http://osrm:5000", --allow-host, caravan]
    environment:
      CARAVAN_TOKEN: ${CARAVAN_TOKEN:?give the token that clients must send}
    ports: ["127.0.0.1:3000:3000"]
    volumes: [store:/store]
    depends_on: [osrm]
    restart: unless-stopped

  osrm:
    image: *osrm
    command: [osrm-routed, --algorithm, mld, /roads/map.osrm]
    volumes: [roads:/roads]
    depends_on:
      prepare: {condition: service_completed_successfully}
    restart: unless-stopped

  prepare:
    image: *osrm
    working_dir: /roads
    command:
      - sh
      - -ec
      - |
        test -e ready && exit
        ln -sf /map.osm.pbf map.osm.pbf
        osrm-extract -p /opt/car.lua map.osm.pbf
        osrm-partition map.osrm
        osrm-customize map.osrm
        touch ready
    volumes:
      - roads:/roads
      - {type: bind, source: "${MAP:?give the path of a .osm.pbf file}", target: /map.osm.pbf, read_only: true}

volumes:
  store:
  roads:
