import { type Block, build, evaluate } from 'arcana-bot/dsl';

interface Request {
  path: string;
  query?: Record<string, string>;
}

interface Reply {
  status(code: number): void;
}

/** A handler is a block too: it drives the reply, takes the request, and returns the body. */
type Handler = Block<Reply, [Request], string>;

interface Routes {
  path(path: string, handler: Handler): void;
}

const notFound: Handler = (reply, request) => {
  reply.status(404);
  return `Nothing at ${request.path}`;
};

export function dispatcher(block: Block<Routes>) {
  const handlers = new Map<string, Handler>();
  const routes: Routes = { path: (path, handler) => handlers.set(path, handler) };
  build(routes, block);

  return (request: Request) => {
    let status = 200;
    const reply: Reply = {
      status(code) {
        status = code;
      },
    };
    const body = evaluate(reply, handlers.get(request.path) ?? notFound, request);
    return { status, body };
  };
}

export const dispatch = dispatcher(({ path }) => {
  path('/hello', (_, request) => `Hello, ${request.query?.name ?? 'stranger'}`);
  path('/coffee', ({ status }) => {
    status(418);
    return 'Only tea';
  });
});
