"""Make a GGUF file of a SmolLM2 model. Its publisher has none of the smallest one."""

import json
from pathlib import Path

import gguf
from huggingface_hub import hf_hub_download

from namenorm.opinion.llama import tensors_in, widened

_Q8 = gguf.GGMLQuantizationType.Q8_0


def convert(name, target):
    config, tokenizer, chat = (
        json.loads(Path(hf_hub_download(name, f"{file}.json")).read_text("utf-8"))
        for file in ("config", "tokenizer", "tokenizer_config")
    )
    writer = gguf.GGUFWriter(unfinished := target.with_suffix(".part"), "llama")
    _add_shape(writer, config)
    _add_tokenizer(writer, tokenizer, chat["chat_template"], config)
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
    for key, stored in tensors_in(Path(hf_hub_download(name, "model.safetensors"))).items():
        tensor, own = widened(stored), names.get_name(key, try_suffixes=[".weight"])
        if "q_proj" in key or "k_proj" in key:
            tensor = _interleaved(tensor, config["hidden_size"] // config["num_attention_heads"])
        if tensor.ndim == 1:
            writer.add_tensor(own, tensor)
        else:
            writer.add_tensor(own, gguf.quantize(tensor, _Q8), raw_dtype=_Q8)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()
    unfinished.rename(target)


def _add_shape(writer, config):
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    writer.add_rope_freq_base(config["rope_theta"])


def _add_tokenizer(writer, tokenizer, template, config):
    numbers, merges = tokenizer["model"]["vocab"], tokenizer["model"]["merges"]
    tokens, special = sorted(numbers, key=numbers.get), {one["content"] for one in tokenizer["added_tokens"]}
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types(
        [gguf.TokenType.CONTROL if one in special else gguf.TokenType.NORMAL for one in tokens]
    )
    writer.add_token_merges([one if isinstance(one, str) else " ".join(one) for one in merges])
    writer.add_bos_token_id(config["bos_token_id"])
    writer.add_eos_token_id(config["eos_token_id"])
    writer.add_add_bos_token(False)
    writer.add_chat_template(template)


def _interleaved(projection, head_size):
    """The publisher rotates each head's two halves against each other, and llama.cpp neighbouring rows."""
    width = projection.shape[1]
    return projection.reshape(-1, 2, head_size // 2, width).transpose(0, 2, 1, 3).reshape(-1, width)
