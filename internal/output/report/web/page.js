
const byId = id => document.getElementById(id);
const {svg} = NetworkView;

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// whenLoaded unpacks the page's data for a function that shows it.
async function whenLoaded(show) {
  const base64 = byId("data").textContent.replaceAll("-", "+").replaceAll("_", "/");
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  document.body.classList.toggle("large", data.network.devices.length > 40);
  document.body.classList.toggle("middling", data.network.devices.length > 12);
  show(data);
  document.body.dataset.ready = true;
}

// showOnMap brings some devices and links into the map's view, and the map into the window's.
function showOnMap(view, spot) {
  view.reveal(spot);
  view.host.closest(".panes").scrollIntoView({block: "nearest"});
  view.host.scrollIntoView({block: "nearest"});
}

// firstWhere finds the first of n places that passes a test, as all later ones do.
function firstWhere(n, test) {
  let low = 0;
  while (low < n) {
    const middle = (low + n) >> 1;
    if (test(middle)) n = middle; else low = middle + 1;
  }
  return low;
}
