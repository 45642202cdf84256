# Builds one of the four services, from the repository's root:
#   docker build -f deploy/Dockerfile --build-arg SERVICE=sim-worker -t epiloop/sim-worker:0.2.0 .
FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q package -Dquick -Dquarkus.build.skip=false -Dmaven.test.skip \
    -pl scenario-service,sim-worker,policy-controller,metrics-service -am

# The full runtime image has the Vector API, and curl for the health check.
FROM eclipse-temurin:17.0.15_6-jdk-jammy
ARG SERVICE
COPY --from=build /source/${SERVICE}/target/quarkus-app /app
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["java", "--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", \
    "-jar", "/app/quarkus-run.jar"]
