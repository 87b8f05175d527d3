# Any image with Python 3.11 or later and its venv module will do.
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source
COPY requirements.txt deploy/build-requirements.txt ./
RUN python3 -m venv /opt/metrocheck && /opt/metrocheck/bin/pip install --no-deps -r requirements.txt
RUN python3 -m venv /opt/builder && /opt/builder/bin/pip install --no-deps -r build-requirements.txt
COPY . .
# With --no-deps throughout, `pip check` fails the build if a dependency has no pin.
RUN /opt/builder/bin/pip wheel --no-deps --no-build-isolation --wheel-dir /wheel . \
 && /opt/metrocheck/bin/pip install --no-deps /wheel/*.whl \
 && /opt/metrocheck/bin/pip check

FROM ${BASE}
COPY --from=build /opt/metrocheck /opt/metrocheck
ENV PATH=/opt/metrocheck/bin:$PATH PYTHONDONTWRITEBYTECODE=1 METROCHECK_HOST=0.0.0.0 METROCHECK_PORT=8000
# A number, because Kubernetes cannot verify runAsNonRoot for a name.
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["metrocheck", "health"]
ENTRYPOINT ["metrocheck"]
CMD ["serve"]
