// Sets a cookie, or with an empty value deletes it, and tells the server that it has.

const YEAR = 365 * 24 * 60 * 60;

export default function render({ data: { name, value }, setTriggerValue }) {
  document.cookie = `${name}=${value}; path=/; max-age=${value ? YEAR : 0}; samesite=lax`;
  setTriggerValue("kept", [value]);
}
