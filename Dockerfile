FROM maven:3.9-eclipse-temurin-21 AS build
WORKDIR /source
COPY pom.xml ./
COPY protocol protocol
COPY drive drive
COPY emulator emulator
COPY daemon daemon
COPY workload workload
COPY tools tools
RUN mvn --batch-mode --quiet -Dmaven.test.skip package

FROM eclipse-temurin:21-jre
RUN useradd --uid 10001 --no-create-home duedisk && install -d -o duedisk /data
COPY --from=build /source/tools/target/duedisk /opt/duedisk
ENV PATH=/opt/duedisk/bin:$PATH
USER duedisk
EXPOSE 7420 7421 7422
ENTRYPOINT ["duedisk"]
CMD ["--help"]
