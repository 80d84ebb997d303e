# The official Event Hubs emulator, for the hub trigger under `func start`. See docs/deploy.md.
name: moodwire
services:
  eventhubs:
    image: mcr.microsoft.com/azure-messaging/eventhubs-emulator:latest
    environment:
      ACCEPT_EULA: ${ACCEPT_EULA:?set ACCEPT_EULA=Y once you accept the licence of the emulator}
      BLOB_SERVER: azurite
      METADATA_SERVER: azurite
    volumes:
      - ./config.json:/Eventhubs_Emulator/ConfigFiles/Config.json:ro
    ports:
      - 127.0.0.1:5672:5672
    depends_on:
      - azurite

  # The emulator's own storage. It publishes no port, so `npm run azurite` can run beside it.
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: azurite --blobHost 0.0.0.0 --queueHost 0.0.0.0 --tableHost 0.0.0.0 --disableTelemetry --skipApiVersionCheck
