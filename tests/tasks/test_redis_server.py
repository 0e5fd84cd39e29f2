"""One reading of REDIS_URL, for Celery and for the health check."""

import shutil
import subprocess

import pytest
from celery import Celery
from django.core.exceptions import ImproperlyConfigured
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from tasks import redis_server
from tests.support.services import OwnRedis, free_port


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """Its certificate is its own CA, and names 127.0.0.1 alone."""
    if not (shutil.which("redis-server") and shutil.which("openssl")):
        pytest.skip("it needs redis-server and openssl")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key -out ca -subj /CN=queue -addext"
    subprocess.run(["openssl", *request.split(), "subjectAltName=IP:127.0.0.1"], cwd=folder, check=True)
    options = f"--port 0 --tls-port {port} --tls-cert-file ca --tls-key-file key --tls-auth-clients no"
    with OwnRedis(folder, port, ["redis-server", *options.split(), "--requirepass", "a/b"]):
        yield lambda host, query: f"rediss://:a%2Fb@{host}:{port}?{query.format(ca=folder / 'ca')}"


def send_by_celery(url):
    app = Celery(set_as_current=False)
    app.conf.update(redis_server.broker_settings(url))
    with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
        app.send_task("any", retry=False, connection=broker, ignore_result=True)


@pytest.mark.once
def test_celery_and_the_health_check_reach_the_same_queue(tls_redis):
    url = tls_redis("127.0.0.1", "ssl_ca_certs={ca}&ssl_cert_reqs=CERT_REQUIRED&db=2")
    send_by_celery(url)
    assert redis_server.client(url).llen("celery") == 1
    assert list(redis_server.client(url).info("keyspace")) == ["db2"]


@pytest.mark.once
@pytest.mark.parametrize(("host", "query"), [("localhost", "ssl_ca_certs={ca}"), ("127.0.0.1", "db=0")])
def test_both_refuse_another_name_and_an_unknown_ca(tls_redis, host, query):
    with pytest.raises(RedisError, match="certificate"):
        redis_server.client(tls_redis(host, query)).ping()
    with pytest.raises(BrokerError, match="certificate"):
        send_by_celery(tls_redis(host, query))


def test_an_unknown_option_of_redis_is_named():
    with pytest.raises(ImproperlyConfigured, match="the option database"):
        redis_server.broker_settings("redis://127.0.0.1?database=2")
