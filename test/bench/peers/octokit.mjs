import { Octokit } from '@octokit/core';
import { paginateRest } from '@octokit/plugin-paginate-rest';

const octokit = new (Octokit.plugin(paginateRest))();
process.stdout.write(JSON.stringify(await octokit.paginate(`GET ${process.argv[2]}`)));
