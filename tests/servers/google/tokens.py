"""A service account, and the endpoint that swaps its signed assertions for access tokens."""

import secrets
from functools import cache

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from google.auth import jwt

from ..web import Response
from .errors import GoogleError

EMAIL = "scheduler@tutoring.iam.gserviceaccount.com"
SCOPE = "https://www.googleapis.com/auth/spreadsheets"
AUDIENCE = "https://oauth2.googleapis.com/token"  # google-auth claims this, whatever the key's token_uri
GRANT = "urn:ietf:params:oauth:grant-type:jwt-bearer"


@cache
def _key_pair():
    """Short, because every client that loads a key checks its primes."""
    key, pem = rsa.generate_private_key(public_exponent=65537, key_size=1024), serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return private.decode(), key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)


def service_account_key(token_uri):
    return {
        "type": "service_account",
        "project_id": "tutoring",
        "private_key_id": "1",
        "private_key": _key_pair()[0],
        "client_email": EMAIL,
        "client_id": "1234",
        "token_uri": token_uri,
    }


class Tokens:
    def __init__(self):
        self._scopes = {}

    def grant(self, form, revoked):
        if form.get("grant_type") != GRANT:
            return _refuse("unsupported_grant_type", "Invalid grant_type.")
        try:
            claims = jwt.decode(form.get("assertion", ""), _key_pair()[1], audience=AUDIENCE, clock_skew_in_seconds=5)
        except ValueError:
            claims = {}
        if revoked or claims.get("iss") != EMAIL:
            return _refuse("invalid_grant", "Invalid JWT Signature.")
        scopes = claims.get("scope", "").split()
        if not scopes or not all(scope.startswith("https://www.googleapis.com/auth/") for scope in scopes):
            return _refuse("invalid_scope", "Invalid OAuth scope or ID token audience provided.")
        token = secrets.token_hex()
        self._scopes[token] = scopes
        return Response({"access_token": token, "expires_in": 3599, "token_type": "Bearer"})

    def check(self, token, kind, revoked):
        if revoked or token not in self._scopes:
            raise GoogleError("Request had invalid authentication credentials. Expected OAuth 2 access token.", 401)
        if {SCOPE, f"{SCOPE}.readonly" if kind == "read" else SCOPE}.isdisjoint(self._scopes[token]):
            reason = "ACCESS_TOKEN_SCOPE_INSUFFICIENT"
            raise GoogleError("Request had insufficient authentication scopes.", 403, reason=reason)


def _refuse(error, description):
    return Response({"error": error, "error_description": description}, 400)
