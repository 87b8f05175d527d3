ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
RUN python3 -m venv /opt/metrocheck
WORKDIR /source
COPY requirements.txt .
RUN /opt/metrocheck/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/metrocheck/bin/pip install --no-cache-dir --no-deps .

FROM ${BASE}
COPY --from=build /opt/metrocheck /opt/metrocheck
ENV PATH=/opt/metrocheck/bin:$PATH PYTHONDONTWRITEBYTECODE=1 METROCHECK_HOST=0.0.0.0 METROCHECK_PORT=8000
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["metrocheck", "health"]
ENTRYPOINT ["metrocheck"]
CMD ["serve"]
