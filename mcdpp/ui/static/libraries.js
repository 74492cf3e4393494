// Loads the large files once per tab, from the dashboard's own server or from inside an exported page.

const loading = new Map();

function once(name, load) {
  if (!loading.has(name)) {
    const address = globalThis.mcdppEmbedded?.[name] ?? new URL(name, import.meta.url).href;
    loading.set(name, load(address).catch((error) => (loading.delete(name), Promise.reject(error))));
  }
  return loading.get(name);
}

export const loadScript = (name) =>
  once(name, (src) => new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  }));

export const loadJson = (name) => once(name, async (address) => (await fetch(address)).json());
