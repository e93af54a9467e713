# Build from the root of the checkout: docker build -f docker/Dockerfile -t rangeflow .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml pom.xml
COPY schemas schemas
COPY src/main src/main
RUN mvn -B -q -Dquick -Dmaven.test.skip package

FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --home-dir /data --no-create-home rangeflow && install -d -o rangeflow /data
COPY --from=build /build/target/rangeflow.jar /opt/rangeflow/rangeflow.jar
COPY docker/rangeflow /opt/rangeflow/rangeflow
COPY docker/ready /opt/rangeflow/ready
ENV PATH=/opt/rangeflow:$PATH
ENV RANGEFLOW_DATA_DIR=/data
ENV RANGEFLOW_HTTP_HOST=0.0.0.0
ENV RANGEFLOW_HTTP_PORT=8080
USER 10001
WORKDIR /data
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=5s --start-period=60s CMD ["ready"]
ENTRYPOINT ["rangeflow"]
CMD ["run"]
