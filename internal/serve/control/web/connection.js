// Connection follows one run, and gives it orders. Its hooks hear of:
//
//   onState(state)      each new state
//   onLost(why)         that the last state is no longer live
//   onSettling()        that the run has stopped, and is not yet judged
//   onOutcome(outcome)  how it ended; a crash is {error}
//   onReplaced()        that another run has taken its port
//
// States come only from one poll after another, so an older never follows a newer.
class Connection {
  static period = 250;
  static lateAfter = 2000;
  static giveUpAfter = 30000;

  constructor(run, hooks) {
    const token = new URLSearchParams(location.search).get("token");
    this.headers = {"Spwemu-Run": run, ...token && {Authorization: "Bearer " + token}};
    this.hooks = hooks;
    document.addEventListener("visibilitychange", () => this.hurry());
    this.follow();
  }

  // call has a status of 0 if no whole answer came.
  async call(path, {body, signal} = {}) {
    try {
      const response = await fetch(path, {method: body ? "POST" : "GET", body: body && JSON.stringify(body), headers: this.headers, signal});
      return {status: response.status, answer: await response.json()};
    } catch {
      return {status: 0, answer: {error: "spwemu does not answer"}};
    }
  }

  // order resolves to why it was refused, or to "".
  async order(path, body = {}) {
    setTimeout(() => this.hurry(), 50); // a long step answers only at its end
    const {status, answer} = await this.call(path, {body});
    if (path === "stop") this.conclude(status, answer);
    this.hurry();
    return [200, 409, 503].includes(status) ? "" : answer.error; // the next poll tells of the last two
  }

  hurry() {
    this.hurried = true;
    this.wake?.();
  }

  async follow() {
    for (let first = true; ; first = false) {
      const began = performance.now();
      this.hurried = false;
      if (first || !document.hidden) await this.poll().catch(reportError);
      // A large network's state takes long to make, and the run stands still meanwhile.
      const rest = Math.min(Math.max(Connection.period, 15 * (performance.now() - began)), 5000);
      if (!this.hurried) await new Promise(wake => setTimeout(this.wake = wake, this.live ? rest : 4 * Connection.period));
    }
  }

  async poll() {
    const late = setTimeout(() => this.lose("spwemu is slow to answer"), Connection.lateAfter);
    const {status, answer} = await this.call("state", {signal: AbortSignal.timeout(Connection.giveUpAfter)});
    clearTimeout(late);
    if (status === 409) return this.hooks.onReplaced();
    if (this.over) return;
    if (status !== 200 && status !== 503) return this.lose(answer.error);
    this.live = true;
    this.awaitOutcome();
    if (status === 200) this.hooks.onState(answer);
    else this.hooks.onSettling();
  }

  lose(why) {
    this.live = false;
    if (!this.over) this.hooks.onLost(why);
  }

  // awaitOutcome keeps one request open, since spwemu exits as soon as it has judged the run.
  async awaitOutcome() {
    if (this.awaiting) return;
    this.awaiting = true;
    const {status, answer} = await this.call("outcome");
    this.awaiting = false;
    this.conclude(status, answer);
  }

  conclude(status, answer) {
    if (this.over || status !== 200 && status !== 500) return;
    this.over = true;
    this.live = false;
    this.hooks.onOutcome(answer);
  }
}
