# It has no socket: `workerd test` calls the worker's test handler directly.
using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (services = [(name = "main", worker = (
  compatibilityDate = "2025-01-01",
  modules = [
    (name = "cloudflare.js", esModule = embed "cloudflare/cloudflare.js"),
    (name = "kernel.wasm", wasm = embed "cloudflare/kernel.wasm"),
  ],
))]);
