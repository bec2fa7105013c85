
whenLoaded(({network, state}) => new NetworkView(byId("network"), network).draw(state));
