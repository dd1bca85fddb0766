"""The server's TLS certificate: the user's own, or a self-signed one that is kept in the data folder."""

import ipaddress
import ssl
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import visemes

from ...file_store import locked

# Apple's systems refuse a certificate that is valid for more than 825 days.
_LIFETIME, _RENEWAL = timedelta(days=800), timedelta(days=30)
# A learner's clock may be behind the server's.
_CLOCK_ERROR = timedelta(days=2)


def check_certificate(certificate: Path | None, key: Path | None) -> None:
    if certificate is None:
        if key is not None:
            raise visemes.InputError(f"{key}: a key needs its certificate. Add --certificate FILE.")
        return
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError:
        raise visemes.InputError(
            f"{certificate}: cannot load it with its key. Give --certificate and --key as PEM files with no password."
        ) from None


def self_signed(data_dir: Path, hosts: Iterable[str]) -> Path:
    """A PEM file with a private key and a certificate for these host names and addresses.

    Every browser warns again about a new certificate. So the stored one is replaced only if it is damaged, is about to
    expire, or lacks one of the hosts. The new one keeps the earlier hosts, since a laptop moves between networks.
    """
    path, wanted = data_dir / "https" / "server.pem", set(hosts)
    # Taking the lock writes a file, which a read-only folder does not allow.
    if wanted <= _hosts_of(path):
        return path
    try:
        data_dir.mkdir(parents=True, exist_ok=True)
        with locked(path.parent):
            covered = _hosts_of(path)
            if not wanted <= covered:
                path.parent.mkdir(mode=0o700, exist_ok=True)
                with visemes.atomic_write(path) as file:
                    file.write(_new_pem(wanted | covered))
                # A FAT drive has no permissions.
                with suppress(OSError):
                    path.chmod(0o600)
    except OSError as error:
        raise visemes.InputError(f"{path}: cannot be written ({error.strerror}). Choose another --data-dir.") from None
    return path


def _hosts_of(path: Path) -> set[str]:
    """The hosts that a stored certificate is for. There are none if it has to be replaced."""
    from cryptography import x509

    with suppress(OSError, ValueError, x509.ExtensionNotFound):
        check_certificate(path, None)
        certificate = x509.load_pem_x509_certificate(path.read_bytes())
        if certificate.not_valid_before_utc <= datetime.now(UTC) < certificate.not_valid_after_utc - _RENEWAL:
            names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
            return {str(name.value) for name in names}
    return set()


def _new_pem(hosts: set[str]) -> bytes:
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

    def general_name(host: str) -> x509.GeneralName:
        try:
            return x509.IPAddress(ipaddress.ip_address(host))
        except ValueError:
            return x509.DNSName(host)

    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "talking-avatar")])
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - _CLOCK_ERROR)
        .not_valid_after(now + _LIFETIME)
        .add_extension(x509.SubjectAlternativeName(list(map(general_name, sorted(hosts)))), critical=False)
        # Whoever decides to trust this certificate then trusts this server alone.
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return certificate.public_bytes(pem) + private
