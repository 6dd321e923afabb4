// usage: node receive.cjs SECRET. Prints its port, and then what the verifier makes of each post.
const http = require("node:http");
const { buffer } = require("node:stream/consumers");
const { Webhook } = require("standardwebhooks");

const verifier = new Webhook(process.argv[2]);
const server = http.createServer(async (request, response) => {
  try {
    console.log(`verdict: ${verifier.verify(await buffer(request), request.headers).type}`);
  } catch (fault) {
    console.log(`verdict: ${fault.message}`);
  }
  response.end();
});
server.listen(0, "127.0.0.1", () => console.log(`port ${server.address().port}`));
