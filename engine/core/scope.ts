/** Holds one instance of each class that is asked for, made on first use from the scope itself. */
export class Scope {
  private readonly instances = new Map<unknown, unknown>();

  use<Service>(service: new (scope: this) => Service): Service {
    if (!this.instances.has(service)) this.instances.set(service, new service(this));
    return this.instances.get(service) as Service;
  }
}
