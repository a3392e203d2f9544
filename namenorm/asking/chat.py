"""Send a part to a server that speaks OpenAI's chat completions."""

import os
from typing import NamedTuple
from urllib.parse import urlsplit

from indexer.errors import InputError

KEY_VARIABLE = "NAMENORM_LLM_KEY"
"""Not OpenAI's own variable, whose key is not meant for whichever server is named."""
_RETRIES = 6
_PATIENCE, _PATIENCE_TO_CONNECT = 3600.0, 10.0
"""In seconds. A local model on a laptop may take long, and a retry would be paid for again."""
_ROUTE = "/chat/completions"
_LONGEST_COMPLAINT = 300
_REMEDIES = {
    400: "check --llm; if the part is too long for the model, give a smaller --part-size",
    401: f"set {KEY_VARIABLE} to the server's key",
    403: f"set {KEY_VARIABLE} to a key that may use this model",
    404: "check --llm, and --url, which mostly ends in /v1",
    413: "give a smaller --part-size",
    429: "check your quota, or wait; then run the same command again",
}


class Reply(NamedTuple):
    text: str
    is_whole: bool


def endpoint_of(url: str) -> str:
    """Where the requests go. A bare host gets the usual /v1."""
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise InputError("--url is no web address; give one such as http://localhost:11434/v1")
    if "@" in parts.netloc or parts.query or parts.fragment:
        raise InputError(
            f"--url has a password or a query; give the address alone, and any key in {KEY_VARIABLE}"
        )
    return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/').removesuffix(_ROUTE) or '/v1'}{_ROUTE}"


class Chat:
    def __init__(self, url: str, model: str) -> None:
        try:
            import openai
        except ImportError as error:
            raise InputError("--url needs a client that is not installed; install namenorm[llm]") from error
        self.endpoint, self.model = endpoint_of(url), model
        self._key = os.environ.get(KEY_VARIABLE, "").strip()
        if not (self._key.isascii() and self._key.isprintable()):
            raise InputError(f"{KEY_VARIABLE} has characters that no key has; set it again")
        self._client = openai.OpenAI(
            base_url=self.endpoint.removesuffix(_ROUTE),
            api_key=self._key or "none",
            max_retries=_RETRIES,
            timeout=openai.Timeout(_PATIENCE, connect=_PATIENCE_TO_CONNECT),
            default_headers=dict.fromkeys(("OpenAI-Organization", "OpenAI-Project"), openai.omit),  # type: ignore[arg-type]
            http_client=openai.DefaultHttpxClient(follow_redirects=False),  # the text goes to no other host
        )

    def reply_to(self, prompt: str) -> Reply:
        """With no settings, since each is refused by some model. The client retries 408, 409, 429 and 5xx."""
        import openai

        try:
            messages = [openai.types.chat.ChatCompletionUserMessageParam(role="user", content=prompt)]
            completion = self._client.chat.completions.create(model=self.model, messages=messages)
            if complaint := getattr(completion, "error", None):  # some gateways send one with status 200
                fault = (
                    f"the server refused ({self._told(complaint)}); mend that, and run the same command again"
                )
            else:
                choice = completion.choices[0]
                return Reply(
                    self._without_key(_text_of(choice.message.content)), choice.finish_reason != "length"
                )
        except openai.APIStatusError as error:
            other = "give the address that it has moved to" if error.status_code < 400 else "try again later"
            remedy = _REMEDIES.get(error.status_code, other)
            fault = f"the server answered {error.status_code} ({self._told(error.body)}); {remedy}"
        except openai.APIConnectionError as error:
            cause = self._without_key(str(error.__cause__ or error))
            fault = f"no reply ({cause}); check that the server runs there, and run the same command again"
        except (openai.APIError, ValueError, LookupError, TypeError, AttributeError):
            fault = f"its reply is no chat completion; {_REMEDIES[404]}"
        raise InputError(f"{self.endpoint}: {fault}")

    def close(self) -> None:
        self._client.close()

    def _told(self, complaint: object) -> str:
        said = complaint.get("message", complaint) if isinstance(complaint, dict) else complaint
        return " ".join(self._without_key(str(said or "no reason")).split())[:_LONGEST_COMPLAINT]

    def _without_key(self, text: str) -> str:
        """Servers quote a key that they refuse."""
        return text.replace(self._key, "[key]") if self._key else text


def _text_of(content: str | list[dict[str, str]] | None) -> str:
    """Some reasoning models give it in pieces."""
    return "".join(piece.get("text", "") for piece in content) if isinstance(content, list) else content or ""
