FROM python:3.11-slim

WORKDIR /app
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt

COPY app.py fracbreak.py gunicorn.conf.py ./
COPY analytics analytics
COPY components components
COPY assets assets
COPY bin bin
RUN sh bin/post_compile

RUN useradd --uid 10001 fracbreak && install -d -o fracbreak /data
USER 10001
# Without DATABASE_URL the store lies here, and links last as long as this volume does.
VOLUME /data
ENV FRACBREAK_DATA_DIR=/data PORT=8000
EXPOSE 8000

HEALTHCHECK CMD ["python", "-c", "import os, urllib.request; urllib.request.urlopen(f'http://127.0.0.1:{os.environ[\"PORT\"]}/healthz')"]
CMD ["sh", "-c", "exec gunicorn app:server --bind 0.0.0.0:$PORT"]
