FROM python:3.13-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/treefall && /opt/treefall/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home treefall && install -d -o treefall /data /var/cache/treefall
COPY --from=build /opt/treefall /opt/treefall
ENV PATH=/opt/treefall/bin:$PATH NUMBA_CACHE_DIR=/var/cache/treefall TREEFALL_DATA=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/treefall
# Compiled now, so that a container starts quickly. On another kind of processor it compiles again.
RUN python -m app.analysis.precompile
EXPOSE 8420
ENTRYPOINT ["treefall"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8420", "--no-browser"]
