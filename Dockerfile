# One service for each image: docker build --build-arg SERVICE=Solver .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS source
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1 MASSTRANSIT_USAGE_TELEMETRY=false
WORKDIR /source
COPY . .

FROM source AS store-tests
RUN dotnet build tests/pipeline
USER $APP_UID
ENTRYPOINT ["dotnet", "tests/pipeline/bin/Debug/net10.0/Orbitflow.Pipeline.Tests.dll", "-class", "*.MongoStoreTests", "-failSkips"]

FROM source AS build
ARG SERVICE
RUN dotnet publish services/*/Orbitflow.${SERVICE}.csproj --use-current-runtime --no-self-contained -p:PublishReadyToRun=true --output /app \
    && ln -s Orbitflow.${SERVICE} /app/service

FROM mcr.microsoft.com/dotnet/aspnet:10.0 AS service
RUN apt-get update && apt-get install --yes --no-install-recommends curl && rm -rf /var/lib/apt/lists/*
ENV ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS= MASSTRANSIT_USAGE_TELEMETRY=false
WORKDIR /app
COPY --from=build /app .
USER $APP_UID
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["/app/service"]
