# Build from the repository's root: docker build -f docker/Dockerfile .
FROM python:3.11-slim-bookworm AS build
# On arm64, pycontrails has no wheel and is compiled here.
RUN apt-get update && apt-get install --yes --no-install-recommends build-essential
RUN pip install --no-cache-dir uv==0.13.15
ENV UV_PROJECT_ENVIRONMENT=/opt/skyledger UV_PYTHON_DOWNLOADS=never
WORKDIR /source
COPY pyproject.toml uv.lock ./
RUN uv sync --frozen --no-dev --compile-bytecode --no-install-project
COPY . .
RUN uv sync --frozen --no-dev --compile-bytecode --no-editable

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --create-home skyledger \
    && install -d -o skyledger -g skyledger -m 700 /var/lib/skyledger
COPY --from=build /opt/skyledger /opt/skyledger
ENV PATH=/opt/skyledger/bin:$PATH SKYLEDGER_HOME=/var/lib/skyledger PYTHONUNBUFFERED=1
USER 10001
WORKDIR /var/lib/skyledger
EXPOSE 8000
CMD ["skyledger", "serve", "--host", "0.0.0.0", "--port", "8000"]
