package control

import (
	"crypto/subtle"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
)

// guard keeps out the pages of other sites, which a browser on this machine
// would let reach loopback, and anyone without the token.
type guard struct {
	names []string // that the server goes by, besides its own addresses
	token string
	next  http.Handler
}

func newGuard(c Config, next http.Handler) *guard {
	g := &guard{names: []string{"localhost"}, token: c.Token, next: next}
	if name, _, _ := net.SplitHostPort(c.Address); name != "" {
		g.names = append(g.names, strings.ToLower(name))
	}
	if name, err := os.Hostname(); err == nil && c.AllowRemote && c.Token != "" {
		g.names = append(g.names, strings.ToLower(name))
	}
	return g
}

func (g *guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Referrer-Policy", "same-origin")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	switch origins := r.Header.Values("Origin"); {
	case !g.isOwn(r):
		refuse(w, http.StatusForbidden, errors.New("the Host header names another site: use the address that spwemu printed"))
	case len(origins) > 1, len(origins) == 1 && !strings.EqualFold(origins[0], "http://"+r.Host):
		refuse(w, http.StatusForbidden, errors.New("the Origin header names another site: only the live page may call this API from a browser"))
	case !g.hasToken(r):
		w.Header().Set("WWW-Authenticate", "Bearer")
		refuse(w, http.StatusUnauthorized, errors.New("the token is missing or wrong: send `Authorization: Bearer TOKEN`, or open /?token=TOKEN"))
	default:
		g.next.ServeHTTP(w, r)
	}
}

// isOwn leaves the port alone, since a tunnel or a container may change it.
func (g *guard) isOwn(r *http.Request) bool {
	name := strings.ToLower((&url.URL{Host: r.Host}).Hostname())
	if ip, err := netip.ParseAddr(name); err == nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		return ip.IsLoopback() || ip.IsUnspecified() && g.token != "" || local != nil && local.IP.Equal(ip.AsSlice())
	}
	return slices.Contains(g.names, name)
}

func (g *guard) hasToken(r *http.Request) bool {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		given = ""
	}
	if given == "" && r.URL.Path == "/" {
		given = r.URL.Query().Get("token") // a browser's address bar can send no header
	}
	return g.token == "" || subtle.ConstantTimeCompare([]byte(given), []byte(g.token)) == 1
}
